export default 'keyword';
