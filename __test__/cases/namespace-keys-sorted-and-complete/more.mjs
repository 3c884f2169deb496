export const $dollar = 5, middle = 6;
