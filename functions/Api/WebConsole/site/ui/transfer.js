// The clipboard, downloads, the file picker, and drag and drop.

import { h } from './dom.js';
import { toast } from './toast.js';

/** @param {string} text */
export async function copy(text) {
  // The Clipboard API needs a secure context. Over plain HTTP from another machine, only execCommand works.
  if (isSecureContext) {
    await navigator.clipboard.writeText(text);
  } else {
    document.addEventListener('copy', event => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    }, { once: true });
    document.execCommand('copy');
  }

  toast('Copied.');
}

/**
 * @param {Response} response
 * @param {string} name
 */
export async function download(response, name) {
  // A blob has the console's origin, so it gets a type that no browser would open as a page.
  const href = URL.createObjectURL(new Blob([await response.blob()], { type: 'application/octet-stream' }));
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @returns {Promise<File | undefined>} Undefined if the user cancels. */
export function chooseFile() {
  return new Promise(done => {
    const picker = h('input', { type: 'file', oncancel: () => done(undefined) });
    picker.addEventListener('change', () => done(picker.files?.[0]));
    picker.click();
  });
}

/**
 * Lets a file be dropped anywhere on the page, until the user leaves it.
 * @param {AbortSignal} signal
 * @param {(file: File) => void} take
 */
export function acceptDrops(signal, take) {
  /** @param {boolean} isOver */
  const mark = isOver => document.body.classList.toggle('dropping', isOver);

  addEventListener('dragover', event => {
    if (event.dataTransfer?.types.includes('Files')) {
      event.preventDefault();
      mark(true);
    }
  }, { signal });
  addEventListener('dragleave', () => mark(false), { signal });
  addEventListener('drop', event => {
    mark(false);
    const file = event.dataTransfer?.files[0];
    if (file) {
      event.preventDefault();
      take(file);
    }
  }, { signal });
}
