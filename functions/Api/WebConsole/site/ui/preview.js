import { send } from '../api/client.js';
import { muted, notice, warnings } from './content.js';
import { fill, h } from './dom.js';
import { messageOf } from './text.js';

/** A chart image that Api renders. While the job has an error, the last good image stays, faded. */
export function preview() {
  const frame = h('div', { class: 'card flush picture', 'aria-busy': 'true' });
  const notes = h('div', { class: 'notes stack' });

  return {
    frame,
    notes,

    /**
     * @param {string} job The job must ask for a PNG. A blob URL has the console's origin, which is unsafe for an SVG.
     * @param {AbortSignal} signal
     */
    async draw(job, signal) {
      frame.ariaBusy = 'true';
      const response = await send('POST', 'v1/render', { body: job, signal });
      const src = URL.createObjectURL(new Blob([await response.blob()], { type: 'image/png' }));
      const image = h('img', { src, alt: decodeURIComponent(response.headers.get('Plotwire-Alt-Text') ?? '') });
      await image.decode();
      signal.throwIfAborted();

      URL.revokeObjectURL(frame.querySelector('img')?.src ?? '');
      fill(frame, image);
      frame.ariaBusy = null;
      frame.classList.remove('stale');

      // A browser joins repeated headers with commas. Each warning is a sentence.
      const joined = response.headers.get('Plotwire-Warning');
      fill(notes, warnings(joined?.split(/(?<=[.?]), /).map(decodeURIComponent)));
    },

    /** @param {string} why */
    clear(why) {
      frame.ariaBusy = null;
      fill(frame, muted(why));
      fill(notes);
    },

    /** @param {unknown} error */
    fail(error) {
      frame.ariaBusy = null;
      frame.classList.add('stale');
      fill(notes, notice('bad', messageOf(error)));
    },
  };
}
