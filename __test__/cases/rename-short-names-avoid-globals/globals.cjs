for (const name of ['a', 'b', 'e', 't', 'n', 'r', '$', '_', 'sum2', 'sum$1']) globalThis[name] = name;
