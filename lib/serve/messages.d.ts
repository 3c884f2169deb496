// What the server tells a page.

import type { HotUpdate } from '../protocol.js';

/** A diagnostic, ready to be shown. */
export interface Problem {
  isError: boolean;
  code: string;
  message: string;
  place?: string;
  frame?: string;
  hint?: string;
}

export interface Change {
  /** `null` if scripts have changed in a way that no update can express. */
  update?: HotUpdate | null;
  /** The file names of stylesheets to fetch again. */
  styles?: string[];
  /** Why nothing less than a reload will do. */
  reload?: string;
}

/** Each change makes a new version, so a page whose version is not `from` has missed one. */
export type ChangeMessage = Change & { type: 'change'; from: string; to: string };

/** Sent on connecting, and after each build. */
export interface StatusMessage {
  type: 'status';
  /** What a reload would get. Absent while the build is broken. */
  version?: string;
  problems: Problem[];
}

export type Message = ChangeMessage | StatusMessage;

export type LogLevel = 'none' | 'error' | 'warn' | 'info' | 'log' | 'verbose';

/** Written into each script that holds the client. */
export interface ClientSettings {
  /** That of the script. */
  version: string;
  /** The server's, as the browser names it. */
  host: string;
  path: string;
  /** Parts of the socket's URL, from `client.webSocketURL`. */
  socket: { protocol?: string; hostname?: string; port?: string; pathname?: string };
  /** Whether to reload for a change that cannot be applied. */
  reloads: boolean;
  /** How many times in a row to try to connect again. `true` is for ever. */
  reconnect: number | boolean;
  logging: LogLevel;
}
