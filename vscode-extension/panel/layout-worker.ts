/** Runs Graphviz away from the page, so that a hard layout can be stopped. */
import { instance } from '@viz-js/viz';

const graphviz = instance();

self.addEventListener('message', ({ data }: MessageEvent<string>) => {
  graphviz
    .then((viz) => {
      self.postMessage({ svg: viz.renderString(data, { format: 'svg' }) });
    })
    .catch((error: unknown) => {
      self.postMessage({ error: String(error) });
    });
});
