const props = { id: 1 };
const jsx = 'mine', _jsx = 'also mine', Fragment = 'local';
const show = (node: unknown) => console.log(JSON.stringify(node));
show(<a key="k" {...props}>{jsx}</a>);
show(<a {...props} key="k">{_jsx}</a>);
show(<><b />{Fragment}</>);
show(<svg:path xlink:href="x" data-n={<i />} />);
export {};
