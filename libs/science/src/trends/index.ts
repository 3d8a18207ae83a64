export * from './false-discovery';
export * from './seasonal-kendall';
export * from './least-squares';
