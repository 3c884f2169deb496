import { Router } from 'express';
import pkg from '../../package.json';

export default Router().get('/health', (request, response) => {
  response.json({ version: pkg.version, release: process.env.RELEASE, mode: process.env.NODE_ENV });
});
