for await (const item of [1]) console.log('loop', item);
