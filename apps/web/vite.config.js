import { defineConfig } from 'vite';
import { ROUTES } from '#contracts';

const addresses = Object.entries(ROUTES).map(([name, { method, path }]) => [name, { method, path }]);

export default defineConfig({
  root: import.meta.dirname,
  logLevel: 'warn',
  // The browser gets each route's address, without the schemas behind it.
  define: { ROUTE_ADDRESSES: JSON.stringify(Object.fromEntries(addresses)) },
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    cssTarget: 'chrome123',
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});
