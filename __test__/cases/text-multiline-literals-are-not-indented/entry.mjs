import wrapped from './wrapped.cjs';
const text = `one
  two
//# sourceMappingURL=not-a-comment.map
import nothing from './missing.js';`;
console.log(JSON.stringify([text, wrapped]));
