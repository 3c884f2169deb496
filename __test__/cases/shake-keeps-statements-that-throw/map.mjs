const unused = new Map([1]);
