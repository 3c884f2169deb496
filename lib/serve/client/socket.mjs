// The connection to the server, which outlasts a restart of it.

const [FIRST_DELAY, LONGEST_DELAY] = [100, 2000];

/** @param {import('../messages.js').ClientSettings} settings */
function socketUrl({ host, path, socket }) {
  // Something in front of the server may add TLS.
  const isSecure = location.protocol === 'https:' && host === location.host;
  const url = Object.assign(new URL(`${isSecure ? 'wss' : 'ws'}://${host}${path}`), socket);
  if (socket.protocol === 'auto:') url.protocol = location.protocol === 'https:' ? 'wss:' : 'ws:';
  if (socket.hostname === '0.0.0.0') url.hostname = location.hostname;
  if (socket.port === '0') url.port = location.port;
  return url;
}

/**
 * @param {import('../messages.js').ClientSettings} settings
 * @param {(message: import('../messages.js').Message) => void} onMessage
 */
export function listen(settings, onMessage) {
  const mostRetries = settings.reconnect === true ? Infinity : Number(settings.reconnect);
  let retries = 0;
  const connect = () => {
    const socket = new WebSocket(socketUrl(settings));
    socket.onopen = () => (retries = 0);
    socket.onmessage = ({ data }) => onMessage(JSON.parse(data));
    socket.onclose = () => {
      if (retries < mostRetries) setTimeout(connect, Math.min(FIRST_DELAY * 2 ** retries++, LONGEST_DELAY));
    };
  };
  connect();
}
