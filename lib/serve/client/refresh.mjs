// React looks for the hook once, as it loads, so this runs before any module.

import * as runtime from 'react-refresh/runtime';

if (!globalThis.rsbundleRefresh) {
  runtime.injectIntoGlobalHook(globalThis);
  globalThis.rsbundleRefresh = runtime;
}
