const greet = (name: string) => `Hello, ${name}`;

console.log(greet('stranger'));
