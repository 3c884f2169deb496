import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
// In a project of your own: import rsbundle from 'rsbundle/vite';
import rsbundle from '../../vite.js';

export default defineConfig({
  plugins: [react(), rsbundle({ prebundle: ['react', 'react-dom', /^lodash/] })],
  resolve: { alias: { '@': '/src' } },
  define: { __LIMIT__: 1000 },
});
