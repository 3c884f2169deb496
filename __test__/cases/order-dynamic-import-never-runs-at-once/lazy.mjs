console.log('lazy esm');
