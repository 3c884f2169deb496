declare const __VERSION__: string;

declare module '*.module.scss' {
  const classes: Record<string, string>;
  export default classes;
}

declare module '*.svg' {
  const url: string;
  export default url;
}

declare module '*.svg?component' {
  const Component: import('react').FC<import('react').SVGProps<SVGSVGElement>>;
  export default Component;
}
