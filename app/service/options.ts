/** What the services are told. Each field is a flag, which docs/cluster.md describes. */

export const DEFAULT_IDLE_SECONDS = 30;

export interface MetricsOptions {
  readonly metrics?: string;
  readonly metricsLinger?: number;
  readonly insecure?: boolean;
  readonly tokenFile?: string;
}

export interface ClusterOptions {
  readonly nats: string;
  readonly natsCreds?: string;
  readonly natsCa?: string;
  readonly natsCert?: string;
  readonly natsKey?: string;
  readonly queue: string;
  readonly logLevel: string;
}

export interface CoordinatorOptions extends ClusterOptions, MetricsOptions {
  readonly listen: string;
  readonly reuse?: readonly string[];
  readonly audit?: number;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

export interface WorkerOptions extends ClusterOptions, MetricsOptions {
  readonly threads?: number;
  readonly coordinator: string;
  readonly name?: string;
  readonly exitWhenIdle?: number | true;
  readonly tls?: boolean;
  readonly tlsCa?: string;
}
