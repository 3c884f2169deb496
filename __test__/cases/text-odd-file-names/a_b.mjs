export default 'underscore';
