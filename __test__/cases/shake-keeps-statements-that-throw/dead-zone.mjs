const unused = later;
let later = 1;
