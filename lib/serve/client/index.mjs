// Runs at the top of every entry. The entries of a page share one client.

import { Client } from './client.mjs';

const clients = (globalThis.rsbundleClients ??= {});
(clients[rsbundleSettings.host] ??= new Client(rsbundleSettings)).expect(rsbundleSettings.version);
