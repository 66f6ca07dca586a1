// npm install && node client.js ipc://$XDG_RUNTIME_DIR/kakari/daemon.sock 象は鼻が長い。
import { decode, encode } from "@msgpack/msgpack";
import { Request } from "zeromq";

const [endpoint, ...texts] = process.argv.slice(2);
const socket = new Request({ receiveTimeout: 60_000, linger: 0 });
socket.connect(endpoint);

await socket.send(encode({ v: 1, id: 1, op: "analyze", texts, stages: ["dependency"] }));
const reply = decode((await socket.receive())[0]);
if (!reply.ok) throw new Error(`${reply.error.code}: ${reply.error.message}`);

for (const { text, bunsetsu = [] } of reply.results.flat()) {
  const characters = [...text]; // offsets count code points, not UTF-16 units
  const phrases = bunsetsu.map(({ start, end }) => characters.slice(start, end).join(""));
  bunsetsu.forEach(({ head }, index) => console.log(phrases[index], head < 0 ? "" : `→ ${phrases[head]}`));
}
