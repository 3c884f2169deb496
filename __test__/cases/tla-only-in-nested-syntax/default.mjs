export default await 'awaited';
