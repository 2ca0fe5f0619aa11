import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Services } from '../resolvers/services.js';
import type { Exchange } from './exchange.js';

/** What `/metrics` tells. It says nothing of projects or runs, so any caller that is let in may read it. */
export class Metrics {
  readonly #registry = new Registry();
  readonly #requests: Histogram<'route' | 'status'>;

  constructor({ cache, workers }: Services) {
    const registers = [this.#registry];
    const gauge = (name: string, help: string, read: () => number): Gauge =>
      new Gauge({
        name: `conquestdb_${name}`,
        help,
        registers,
        collect() {
          this.set(read());
        },
      });
    collectDefaultMetrics({ register: this.#registry, eventLoopMonitoringPrecision: 100 });
    gauge('cache_bytes', "Bytes of loaded and derived objects kept by the server's own thread.", () => cache.bytes);
    gauge('compute_waiting', 'Pieces of work waiting for a worker thread.', () => workers?.waiting ?? 0);
    this.#requests = new Histogram({
      name: 'conquestdb_request_duration_seconds',
      help: 'Time to answer an HTTP request.',
      labelNames: ['route', 'status'],
      buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60],
      registers,
    });
  }

  observe(route: string, status: number, seconds: number): void {
    this.#requests.observe({ route, status }, seconds);
  }

  async serve({ response }: Exchange): Promise<void> {
    const text = await this.#registry.metrics();
    response.writeHead(200, { 'content-type': this.#registry.contentType }).end(text);
  }
}
