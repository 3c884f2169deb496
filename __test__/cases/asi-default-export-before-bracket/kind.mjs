export default class { tag = 'class' }
[1].forEach(() => console.log('after class'))
