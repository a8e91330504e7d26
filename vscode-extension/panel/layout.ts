/** In milliseconds. */
const LONGEST_LAYOUT = 10_000;

type Reply = { svg: string } | { error: string };

let worker: Promise<Worker> | undefined;
let turn: Promise<unknown> = Promise.resolve();

async function start(): Promise<Worker> {
  const script = await (await fetch(document.body.dataset.layoutWorker ?? '')).text();
  return new Worker(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
}

async function run(dot: string): Promise<string> {
  const running = await (worker ??= start());
  const reply = await new Promise<Reply>((resolve) => {
    const timer = setTimeout(resolve, LONGEST_LAYOUT, { error: 'Laying it out took too long. “sentential graph” prints it as DOT.' });
    running.onmessage = ({ data }: MessageEvent<Reply>): void => {
      clearTimeout(timer);
      resolve(data);
    };
    running.postMessage(dot);
  });
  if ('svg' in reply) return reply.svg;
  running.terminate();
  worker = undefined;
  throw new Error(reply.error);
}

/** From DOT to SVG, one at a time. What is no longer wanted when its turn comes is skipped. */
export function layOut(dot: string, isWanted: () => boolean): Promise<string | undefined> {
  const result = turn.then(() => (isWanted() ? run(dot) : undefined));
  turn = result.catch(() => undefined);
  return result;
}
