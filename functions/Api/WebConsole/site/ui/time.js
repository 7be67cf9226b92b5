import { h } from './dom.js';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** @type {[Intl.RelativeTimeFormatUnit, number][]} */
const UNITS = [['day', DAY], ['hour', HOUR], ['minute', MINUTE], ['second', SECOND]];

const RELATIVE = new Intl.RelativeTimeFormat('en', { style: 'short' });
const EXACT = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'medium' });

/** @param {string} time */
function fromNow(time) {
  const ahead = Date.parse(time) - Date.now();
  if (ahead > -MINUTE && ahead < 5 * SECOND) {
    return 'just now';
  }

  const [unit, length] = UNITS.find(([, size]) => Math.abs(ahead) >= size) ?? UNITS[UNITS.length - 1];
  return RELATIVE.format(Math.round(ahead / length), unit).replace('.', '');
}

/**
 * Such as "5 min ago". The text is updated while the page is open.
 * @param {string} time
 */
export const relativeTime = time =>
  h('time', { datetime: time, title: EXACT.format(new Date(time)), 'data-relative': true }, fromNow(time));

/** @param {string} time */
export const exactTime = time => h('time', { datetime: time, title: time }, EXACT.format(new Date(time)));

/** @param {number} milliseconds */
export function duration(milliseconds) {
  const [size, unit] = /** @type {const} */ ([[DAY, 'd'], [HOUR, 'h'], [MINUTE, 'min'], [SECOND, 's']])
    .find(([least]) => milliseconds >= least) ?? [1, 'ms'];
  const count = Math.max(milliseconds, 0) / size;
  return `${Number(count.toFixed(count < 10 ? 1 : 0))}\u00a0${unit}`;
}

/** This device's UTC offset, in the format of a job's `timezone`. */
export function localOffset() {
  const minutes = -new Date().getTimezoneOffset();
  return (minutes < 0 ? '-' : '+') + new Date(Math.abs(minutes) * MINUTE).toISOString().slice(11, 16);
}

export function keepTimesFresh() {
  setInterval(() => {
    for (const time of document.querySelectorAll('time')) {
      if ('relative' in time.dataset) {
        time.textContent = fromNow(time.dateTime);
      }
    }
  }, 5 * SECOND);
}
