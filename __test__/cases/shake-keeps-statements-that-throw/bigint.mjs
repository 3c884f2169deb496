const unused = 1n + 1;
