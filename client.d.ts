// The imports that `rsbundle/rollup` and `rsbundle/vite` serve. Add "rsbundle/client" to `types` in tsconfig.json.

declare module '*?bundle' {
  /** The script, bundled with all that it imports. */
  const code: string;
  export default code;
}

declare module '*?bundle-url' {
  /** The URL of the script, bundled with all that it imports. */
  const url: string;
  export default url;
}
