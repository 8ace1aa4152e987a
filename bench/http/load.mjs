import { once } from "node:events";
import { connect } from "node:net";

/** Enough that the server always has a request waiting. */
const CONNECTIONS = 8;
const REQUEST = Buffer.from("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n");
const buffer = Buffer.alloc(1 << 16);

/** One whole response, headers and all. */
export async function responseOf(port) {
  const socket = connect(port, "127.0.0.1").setEncoding("latin1");
  socket.write(REQUEST);
  let text = "";
  for await (const chunk of socket) {
    text += chunk;
    const bodyAt = text.indexOf("\r\n\r\n") + 4;
    if (bodyAt >= 4 && text.length - bodyAt >= Number(/^content-length: (\d+)/im.exec(text)?.[1] ?? 0)) break;
  }
  return text;
}

/**
 * Keeps connections to a port on loopback. Every response there has `length` bytes, so this only counts bytes, and
 * takes far less time for a request than the server does.
 */
export async function openLoad(port, length) {
  let onResponse;
  const sockets = Array.from({ length: CONNECTIONS }, () => {
    let received = 0;
    const callback = (count) => {
      if ((received += count) < length) return;
      if (received > length) throw new Error(`A response has more than the ${length} bytes of the first.`);
      received = 0;
      onResponse(socket);
    };
    const socket = connect({ port, host: "127.0.0.1", noDelay: true, onread: { buffer, callback } });
    return socket;
  });
  await Promise.all(sockets.map((socket) => once(socket, "connect")));

  return {
    /** Asks for so many milliseconds, and waits for the last answers. */
    run: (milliseconds) =>
      new Promise((resolve) => {
        const start = performance.now();
        let [requests, waiting] = [0, sockets.length];
        onResponse = (socket) => {
          requests++;
          const elapsed = performance.now() - start;
          if (elapsed < milliseconds) socket.write(REQUEST);
          else if (--waiting === 0) resolve({ requests, seconds: elapsed / 1000 });
        };
        for (const socket of sockets) socket.write(REQUEST);
      }),
    close: () => sockets.forEach((socket) => socket.destroy()),
  };
}
