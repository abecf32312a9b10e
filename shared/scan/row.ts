export type { Row } from '../../app/observables/form-factors/columns.js';
export { ROUTES, type Route } from '../work/routes.js';
export { STATUSES, type Status } from '../work/statuses.js';
