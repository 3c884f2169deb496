export const café = 'lib', 𠮷 = 'lib astral';
const \u0061b = 1;
export const object = { ab, café };
