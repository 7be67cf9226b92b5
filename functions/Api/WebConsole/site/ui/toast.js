import { h } from './dom.js';
import { icon } from './icons.js';

const SECONDS_SHOWN = { good: 4, bad: 12 };

/**
 * Shows the result of an action. It replaces the previous toast.
 * @param {string} text
 * @param {'good' | 'bad'} tone
 */
export function toast(text, tone = 'good') {
  const note = h('div', { class: `toast ${tone}` }, icon(tone === 'good' ? 'check' : 'alert'), h('span', {}, text));
  document.getElementById('toasts')?.replaceChildren(note);
  setTimeout(() => note.remove(), SECONDS_SHOWN[tone] * 1000);
}
