import { duration } from '../ui/time.js';

/**
 * Rounded down, so that 100% means that nothing failed.
 * @param {number | null | undefined} percent
 */
export const uptimeText = percent => (typeof percent === 'number' ? `${Math.floor(percent * 100 + 1e-9) / 100}%` : '–');

/** @param {ProbeResult | undefined} result */
export const responseText = result => (result?.response_ms === undefined ? '–' : duration(result.response_ms));
