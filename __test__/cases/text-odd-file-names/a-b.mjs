export default 'dash';
