import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { queryClient } from './api/queries.js';
import { App } from './shell/app.js';
import { applyTheme } from './shell/theme.js';
import './styles/base.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/figures.css';

applyTheme();
createRoot(document.getElementById('app') ?? document.body).render(
  <QueryClientProvider client={queryClient}>
    <App />
  </QueryClientProvider>,
);
