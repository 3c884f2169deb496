export default () => { return 'arrow' }
`unused`.split('').slice(0, 1).forEach(() => console.log('after arrow'))
