export async function later() { await 0; }
console.log('sync');
