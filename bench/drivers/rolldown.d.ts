// Lets tsc check the driver where the peers are not installed.
declare module 'rolldown' {
  export function build(options: object): Promise<unknown>;
}
