/** The three kinds of panel on the dashboard. */
import * as bargauge from '@grafana/grafana-foundation-sdk/bargauge';
import * as common from '@grafana/grafana-foundation-sdk/common';
import * as dashboard from '@grafana/grafana-foundation-sdk/dashboard';
import { DataqueryBuilder } from '@grafana/grafana-foundation-sdk/prometheus';
import * as stat from '@grafana/grafana-foundation-sdk/stat';
import * as timeseries from '@grafana/grafana-foundation-sdk/timeseries';

export const DATASOURCE: common.DataSourceRef = { type: 'prometheus', uid: '${datasource}' };

/** PromQL by legend. */
type Queries = Readonly<Record<string, string>>;

/** The last value in the time range, so that a run that has ended still shows its final state. */
function lastValue(): common.ReduceDataOptionsBuilder {
  return new common.ReduceDataOptionsBuilder().calcs(['lastNotNull']);
}

function targets(queries: Queries): DataqueryBuilder[] {
  return Object.entries(queries).map(([legend, expr], i) =>
    new DataqueryBuilder().refId('ABCDEF'[i]).expr(expr).legendFormat(legend).range(),
  );
}

/** `first` is the colour of low values. Each step gives the colour from its value on. */
export function colours(
  first: string,
  ...steps: dashboard.Threshold[]
): dashboard.ThresholdsConfigBuilder {
  return new dashboard.ThresholdsConfigBuilder()
    .mode(dashboard.ThresholdsMode.Absolute)
    .steps([{ value: null, color: first }, ...steps]);
}

export function figure(title: string, unit: string, queries: Queries): stat.PanelBuilder {
  return new stat.PanelBuilder()
    .title(title)
    .unit(unit)
    .datasource(DATASOURCE)
    .targets(targets(queries))
    .reduceOptions(lastValue())
    .graphMode(common.BigValueGraphMode.None)
    .thresholds(colours('text'))
    .height(4)
    .span(6);
}

export function bars(title: string, unit: string, queries: Queries): bargauge.PanelBuilder {
  return new bargauge.PanelBuilder()
    .title(title)
    .unit(unit)
    .datasource(DATASOURCE)
    .targets(targets(queries))
    .reduceOptions(lastValue())
    .orientation(common.VizOrientation.Horizontal)
    .displayMode(common.BarGaugeDisplayMode.Basic)
    .thresholds(colours('blue'))
    .min(0)
    .height(8)
    .span(8);
}

export function graph(title: string, unit: string, queries: Queries): timeseries.PanelBuilder {
  return new timeseries.PanelBuilder()
    .title(title)
    .unit(unit)
    .datasource(DATASOURCE)
    .targets(targets(queries))
    .legend(new common.VizLegendOptionsBuilder().showLegend(true))
    .height(8)
    .span(8);
}
