import type { Stats } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Config, Diagnostic } from '../index.js';
import type { WatchCallback, WatchOptions } from './watch.js';

type OneOrMany<Value> = Value | Value[];
type MaybePromise<Value> = Value | Promise<Value>;
type HeaderList = Record<string, OneOrMany<string | number>> | Array<{ key: string; value: string | number }>;

export type DevServerHeaders = HeaderList | ((request: IncomingMessage, response: ServerResponse) => HeaderList | void);

export interface DevServerOptions {
  /**
   * `0` is any free port. `'auto'` is 8080 or the next that is free. Any other that is taken is an error.
   *
   * @default 'auto'
   */
  port?: number | string;
  /**
   * The address to listen on. `'0.0.0.0'` and `'::'` are all, and `'local-ip'` is this machine's in its network.
   *
   * @default 'localhost'
   */
  host?: string;
  /**
   * More names that `Host` and `Origin` headers may hold. A leading dot takes in subdomains. `'all'` turns the check
   * off, so that any site that you visit can read your code.
   */
  allowedHosts?: OneOrMany<string>;
  /**
   * Folders whose files are served as they are.
   *
   * @default 'public'
   */
  static?: boolean | OneOrMany<string | StaticOptions>;
  /** Answers a request for a page that does not exist with `index.html`. */
  historyApiFallback?: boolean | HistoryFallbackOptions;
  /** Hands requests to other servers. The keys of an object are each a `context`. */
  proxy?: OneOrMany<ProxyOptions> | Record<string, string | ProxyOptions>;
  /** Added to every response. */
  headers?: DevServerHeaders;
  /**
   * Replaces modules and stylesheets in the running page. `'only'` does not reload for an update that is not accepted.
   *
   * @default true
   */
  hot?: boolean | 'only';
  /**
   * Reloads when a static or watched file changes, and without `hot`, when the output does.
   *
   * @default true
   */
  liveReload?: boolean;
  /** More files, folders or globs whose change reloads the page. */
  watchFiles?: OneOrMany<string | { paths: OneOrMany<string>; options?: FileWatchOptions & { cwd?: string } }>;
  /** Opens the server's URL, or these pages, after the first build. `BROWSER` names the program. */
  open?: boolean | OneOrMany<string | OpenOptions>;
  /** `false` adds no client to the output, so pages neither update nor reload. */
  client?: boolean | DevClientOptions;
  /** How the output is served. */
  devMiddleware?: DevOutputOptions;
  /** Responses are never compressed: `true` gives a warning. */
  compress?: boolean;
  /** There is no TLS. */
  server?: 'http' | { type: 'http' };
  /** `false` is the same as `client: false`. */
  webSocketServer?: false;
}

export interface FileWatchOptions extends Pick<WatchOptions, 'ignored' | 'poll'> {
  /** chokidar's name for `poll`. */
  usePolling?: boolean;
  /** With `usePolling`: milliseconds between looks. */
  interval?: number;
}

export interface StaticOptions {
  /**
   * Relative to `context`.
   *
   * @default 'public'
   */
  directory?: string;
  /**
   * The paths under which it is served.
   *
   * @default '/'
   */
  publicPath?: OneOrMany<string>;
  /**
   * Whether a change in it reloads the page.
   *
   * @default true
   */
  watch?: boolean | FileWatchOptions;
  /** Folders are never listed: `true` gives a warning. */
  serveIndex?: boolean;
  staticOptions?: {
    /** The files that stand for a folder. Default: `'index.html'`. */
    index?: false | OneOrMany<string>;
    /** Tried, without their dots, after a name that is not found. */
    extensions?: false | string[];
    /** Only `'allow'` serves names that start with a dot. `.well-known` is always served. */
    dotfiles?: 'allow' | 'deny' | 'ignore';
    /** Whether a folder's path without its last slash is redirected. Default: `true`. */
    redirect?: boolean;
    /** Called before each file is sent. */
    setHeaders?: (response: ServerResponse, path: string, stats: Stats) => void;
  };
}

export interface HistoryFallbackOptions {
  /** The path of the page. Default: `/index.html`, or else `index.html` under `output.publicPath`. */
  index?: string;
  /** The first whose `from` matches the path says what to serve. */
  rewrites?: Array<{ from: RegExp | string; to: string | ((context: RewriteContext) => string) }>;
  /** Also falls back for a path whose last part has a dot. */
  disableDotRule?: boolean;
  /** `Accept` must hold one of these. Default: `text/html` and the wildcard. */
  htmlAcceptHeaders?: string[];
}

export interface RewriteContext {
  parsedUrl: { pathname: string; search: string | null; query: string | null; path: string; href: string };
  match: RegExpMatchArray;
  request: IncomingMessage;
}

export type ProxyTarget = string | URL | { protocol?: string; host?: string; port?: number; socketPath?: string };
type ProxyFilter = OneOrMany<string> | ((pathname: string, request: IncomingMessage) => boolean);
type ProxyListener = (...parameters: any[]) => void;

export interface ProxyOptions {
  /** Prefixes of paths, globs (`!` excludes), or a function. Default: every request. */
  context?: ProxyFilter;
  /** The same as `context`. */
  path?: ProxyFilter;
  /** The same as `context`. */
  pathFilter?: ProxyFilter;
  /** Such as `'http://localhost:3000'`. */
  target?: ProxyTarget;
  /** Another target, by a request's host or path, or from a function. */
  router?: Record<string, ProxyTarget> | ((request: IncomingMessage) => MaybePromise<ProxyTarget | undefined>);
  /** Regular expressions, of which the first that matches is replaced, or a function that gives the new path. */
  pathRewrite?: Record<string, string> | ((path: string, request: IncomingMessage) => MaybePromise<string | undefined>);
  /** Gives a path to serve instead, `true` to serve the request's own, `false` for a 404, or nothing to go on. */
  bypass?: (
    request: IncomingMessage,
    response: ServerResponse,
    options: ProxyOptions,
  ) => MaybePromise<string | boolean | null | void>;
  /** Sends the target's name as `Host`. */
  changeOrigin?: boolean;
  /** Also hands on WebSockets. */
  ws?: boolean;
  /** `false` accepts any certificate of the target. */
  secure?: boolean;
  /** Added to each request. */
  headers?: Record<string, string>;
  /** `user:password`, for basic authentication. */
  auth?: string;
  /** Adds the `X-Forwarded-` headers. */
  xfwd?: boolean;
  /** The agent that makes the connections. */
  agent?: import('node:http').Agent | false;
  /** The address to connect from. */
  localAddress?: string;
  /** Follows the target's redirects, or up to so many. */
  followRedirects?: boolean | number;
  /** Points the target's redirects at the host that was asked. */
  autoRewrite?: boolean;
  /** Points them at this host. */
  hostRewrite?: string;
  /** Gives them this protocol. */
  protocolRewrite?: string;
  /** The new `Domain` of cookies, for all or by the old one. */
  cookieDomainRewrite?: false | string | Record<string, string>;
  /** The new `Path` of cookies, likewise. */
  cookiePathRewrite?: false | string | Record<string, string>;
  /** `false` leaves out the target's path. */
  prependPath?: boolean;
  /** Leaves out the request's path. */
  ignorePath?: boolean;
  /** The target is a proxy itself. */
  toProxy?: boolean;
  /** Keeps the case of the target's header names. */
  preserveHeaderKeyCase?: boolean;
  /** Milliseconds to wait for the target. */
  proxyTimeout?: number;
  /** Milliseconds to wait for the request. */
  timeout?: number;
  /** Leaves the response to the `proxyRes` listener. */
  selfHandleResponse?: boolean;
  /** Listeners for the events of the package httpxy. Each may also be given as a key such as `onProxyReq`. */
  on?: Partial<Record<'error' | 'proxyReq' | 'proxyReqWs' | 'proxyRes' | 'open' | 'close', ProxyListener>>;
  onError?: ProxyListener;
  onProxyReq?: ProxyListener;
  onProxyReqWs?: ProxyListener;
  onProxyRes?: ProxyListener;
  onOpen?: ProxyListener;
  onClose?: ProxyListener;
}

export interface OpenOptions {
  /** Pages, relative to the server's URL. */
  target?: OneOrMany<string>;
  /** The browser. */
  app?: string | { name?: OneOrMany<string>; arguments?: string[] };
}

export interface DevClientOptions {
  /**
   * What to show over the page. A function decides for each diagnostic.
   *
   * @default { errors: true, warnings: false }
   */
  overlay?:
    | boolean
    | {
        errors?: boolean | ((error: Diagnostic) => boolean);
        warnings?: boolean | ((warning: Diagnostic) => boolean);
        /** The page's own exceptions are never shown: `true` gives a warning. */
        runtimeErrors?: boolean;
      };
  /**
   * How much to say in the browser's console.
   *
   * @default 'info'
   */
  logging?: 'none' | 'error' | 'warn' | 'info' | 'log' | 'verbose';
  /**
   * Whether to connect again after the connection is lost, or how many times to try.
   *
   * @default true
   */
  reconnect?: boolean | number;
  /** Where pages connect, if not where they got their scripts. In `auto://0.0.0.0:0/ws`, each part is the page's. */
  webSocketURL?: string | { protocol?: string; hostname?: string; port?: number | string; pathname?: string };
}

export interface DevOutputOptions {
  /** Also writes the files to `output.path`: all, or those whose absolute path passes. */
  writeToDisk?: boolean | ((path: string) => boolean);
  /** Where the output is served. Default: the path in `output.publicPath`. */
  publicPath?: string;
  /** The file that stands for a folder. Default: `'index.html'`. */
  index?: boolean | string;
  /** Content types by extension, without its dot. */
  mimeTypes?: Record<string, string>;
  /** Added to responses from the output. */
  headers?: DevServerHeaders;
}

export interface DevServer {
  /** Such as `http://localhost:8080/`. */
  url: string;
  /** Stops watching, and ends every connection. Node can then exit. */
  close(): Promise<void>;
}

/**
 * Serves the build from memory, and keeps open pages up to date. Resolves after the first build, even if that fails.
 * Rejects if the config is bad or the port cannot be had. `mode` defaults to `'development'`.
 */
export function serve(config?: Config, onBuild?: WatchCallback): Promise<DevServer>;
