import { defineConfig } from 'vite';
import { ROUTES } from '#contracts';

const addresses = Object.entries(ROUTES).map(([name, { method, path }]) => [name, { method, path }]);

export default defineConfig({
  root: import.meta.dirname,
  logLevel: 'warn',
  // The bundle gets each route's method and path, but not the zod schemas.
  define: { ROUTE_ADDRESSES: JSON.stringify(Object.fromEntries(addresses)) },
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    cssTarget: 'chrome123',
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});
