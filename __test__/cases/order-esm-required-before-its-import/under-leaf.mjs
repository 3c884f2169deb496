console.log('under leaf');
