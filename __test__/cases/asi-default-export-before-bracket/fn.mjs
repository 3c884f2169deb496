export default function () { return 'fn' }
(function () { console.log('after function') })()
