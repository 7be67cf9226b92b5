import { patch, pathOf, send } from '../api/client.js';
import { addressOf, goUnlessLeft } from '../app/address.js';
import { button } from './buttons.js';
import { confirm } from './dialog.js';
import { toast } from './toast.js';

/**
 * The buttons that change, disable and delete a channel, a monitor or an alarm.
 * @param {'channel' | 'monitor' | 'alarm'} kind
 * @param {{name: string, enabled: boolean}} thing
 * @param {{change: () => unknown, refresh: () => Promise<void>, ifDeleted: string}} how
 */
export function manageButtons(kind, { name, enabled }, { change, refresh, ifDeleted }) {
  const path = pathOf(`${kind}s`, name);

  async function remove() {
    const goOn = goUnlessLeft();
    await send('DELETE', path);
    toast(`The ${kind} is deleted.`);
    goOn(addressOf(`${kind}s`));
  }

  const toggle = button(enabled ? 'Disable' : 'Enable', () => patch(path, { enabled: !enabled }).then(refresh), {
    kind: 'small',
  });
  toggle.name = 'enabled';
  return [
    button('Change', change, { kind: 'small' }),
    toggle,
    button('Delete', () => confirm(`Delete this ${kind}?`, ifDeleted, 'Delete', remove), { kind: 'small danger' }),
  ];
}
