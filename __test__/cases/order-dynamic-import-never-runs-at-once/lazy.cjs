console.log('lazy cjs');
