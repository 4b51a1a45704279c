// What the feed and the subscriber share: the socket, its messages and its times. See docs/protocol.md.
import { fileURLToPath } from 'node:url';
import { once } from 'node:events';
import protobuf from 'protobufjs';
import WebSocket from 'ws';

const root = new protobuf.Root();
root.resolvePath = (_, file) => fileURLToPath(new URL(`../../proto/src/main/protobuf/${file}`, import.meta.url));
root.loadSync('orrery/v1/stream.proto');
const ClientMessage = root.lookupType('orrery.v1.ClientMessage');
const ServerMessage = root.lookupType('orrery.v1.ServerMessage');

/** Right for any time since 2017. */
export const dateOf = (taiNanos) => new Date(taiNanos / 1e6 + 946_727_963_000);

export function fail(reason) {
  console.error(reason);
  process.exit(1);
}

/** Opens the stream of a dataset's URL. 64-bit integers arrive as numbers, which hold a time to within a microsecond. */
export async function connect(url, onMessage) {
  const socket = new WebSocket(`${url.replace(/^http/, 'ws')}/stream`, 'orrery.v1');
  socket.on('error', (error) => fail(`cannot reach ${url}: ${error.message}`));
  socket.on('close', (code, reason) => code === 1000 || fail(`the connection ended: ${code} ${reason}`));
  socket.on('message', (bytes) => {
    const message = ServerMessage.toObject(ServerMessage.decode(bytes), { longs: Number, enums: String, arrays: true });
    if (message.refusal) fail(`refused: ${message.refusal.detail}`);
    onMessage(message);
  });
  await once(socket, 'open');
  return {
    send: (message) => socket.send(ClientMessage.encode(ClientMessage.fromObject(message)).finish()),
    close: () => socket.close(1000),
  };
}
