import { post } from '../api/client.js';
import { button } from '../ui/buttons.js';
import { codeBlock, muted } from '../ui/content.js';
import { ask, tell } from '../ui/dialog.js';
import { field, select } from '../ui/fields.js';

/** @type {[string, string][]} */
const OVERLAPS = [['24h', 'For 24 hours'], ['7d', 'For 7 days'], ['0s', 'Not at all, because it has leaked']];

/** Makes or rotates the secret that signs this workspace's callbacks, and shows it once. */
export const webhookSecretButton = () => button('Webhook secret', () => ask(
  'Make a new webhook secret?',
  [
    muted('It signs the callbacks and webhook channels of this workspace alone. Give it to each of your receivers.'),
    field('The current secret also signs', select('overlap', OVERLAPS, '24h')),
  ],
  'Make the secret',
  async ({ overlap }) => {
    /** @type {WebhookSecret} */
    const { secret } = await post('v1/webhook-secret', { overlap });
    tell('Your webhook secret', [muted('Copy it now. It is not shown again.'), codeBlock(secret)]);
  },
));
