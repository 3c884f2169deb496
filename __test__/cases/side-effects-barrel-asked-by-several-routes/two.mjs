import { c, renamed } from 'icons';
import whole from './whole.cjs';
export const late = [c(), renamed, whole].join();
