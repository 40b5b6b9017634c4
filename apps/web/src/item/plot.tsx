import type { ReactNode } from 'react';
import type { Bounds, NumericValue } from '#domain';
import { describeValue, startOf } from '#domain/browser';
import { formatTime } from '../ui/time.js';

const [HEIGHT, TOP, BOTTOM] = [200, 12, 172];
/** Horizontal positions are percentages of the width, so that text keeps its size on any screen. */
const [LEFT, RIGHT] = [14, 96];

const dropFloatError = (value: number): number => Number(value.toPrecision(12));

function limitsOf(bounds: Bounds | null): [number, number] {
  if (!bounds) return [-Infinity, Infinity];
  if (bounds.form === 'limit')
    return bounds.qualifier === 'minimum' ? [bounds.value, Infinity] : [-Infinity, bounds.value];
  const nominal = bounds.form === 'tolerance' ? bounds.value : 0;
  return [dropFloatError(nominal + bounds.lower), dropFloatError(nominal + bounds.upper)];
}

/** Plots readings over time against the current specification. A reading out of limits is drawn as a cross. */
export function Plot({
  name,
  readings,
  bounds,
}: {
  name: string;
  readings: readonly NumericValue[];
  bounds: Bounds | null;
}): ReactNode {
  if (readings.length === 0) return null;
  const [lower, upper] = limitsOf(bounds);
  const limits = [lower, upper].filter(Number.isFinite);
  const heights = [...readings.map(({ value }) => value), ...limits];
  const [min, max] = [Math.min(...heights), Math.max(...heights)];
  const margin = (max - min || Math.abs(max) || 1) * 0.15;
  const y = (value: number): number =>
    Math.max(
      TOP,
      Math.min(BOTTOM, BOTTOM - ((value - min + margin) / (max - min + 2 * margin)) * (BOTTOM - TOP)),
    );
  const dated = readings.every(({ createdAt }) => createdAt);
  const times = readings.map(({ createdAt = '' }, at) => (dated ? startOf(createdAt) : at));
  const [first, last] = [Math.min(...times), Math.max(...times)];
  const points = readings.map((reading, at) => ({
    reading,
    x: `${LEFT + 2 + (last > first ? ((times[at] ?? 0) - first) / (last - first) : 0.5) * (RIGHT - LEFT - 4)}%`,
    y: y(reading.value),
    outside: reading.value < lower || reading.value > upper,
  }));
  const ticks = [...limits, min, max].filter(
    (value, at, all) => all.findIndex((other) => Math.abs(y(other) - y(value)) < 14) === at,
  );
  const [from, to] = [readings[0], readings.at(-1)].map(
    (one) => one?.createdAt && formatTime(one.createdAt.slice(0, 10)),
  );
  return (
    <svg
      className="plot"
      role="img"
      width="100%"
      height={HEIGHT}
      aria-label={`${name}: ${readings.length} readings, ${points.filter(({ outside }) => outside).length} outside the band`}
    >
      {bounds && (
        <rect
          className="band"
          x={`${LEFT}%`}
          width={`${RIGHT - LEFT}%`}
          y={y(upper)}
          height={y(lower) - y(upper)}
        />
      )}
      {ticks.map((value) => (
        <g key={value}>
          <line
            className={limits.includes(value) ? 'limit' : 'grid'}
            x1={`${LEFT}%`}
            x2={`${RIGHT}%`}
            y1={y(value)}
            y2={y(value)}
          />
          <text x={`${LEFT}%`} dx={-8} y={y(value) + 4} textAnchor="end">
            {Number(value.toPrecision(7))}
          </text>
        </g>
      ))}
      {points.slice(1).map(({ x, y: height }, at) => (
        <line key={at} className="trace" x1={points[at]?.x} y1={points[at]?.y} x2={x} y2={height} />
      ))}
      {points.map(({ reading, x, y: height, outside }, at) => (
        <svg key={at} x={x} y={height} overflow="visible">
          <title>{`${describeValue(reading)}${reading.createdAt ? `, ${formatTime(reading.createdAt)}` : ''}`}</title>
          {outside ? (
            <path className="outside" d="M-5-5L5 5M5-5L-5 5" />
          ) : (
            <circle r={readings.length > 80 ? 2 : 4} />
          )}
        </svg>
      ))}
      <text x={`${LEFT}%`} y={HEIGHT - 6}>
        {from}
      </text>
      <text x={`${RIGHT}%`} y={HEIGHT - 6} textAnchor="end">
        {to}
      </text>
    </svg>
  );
}
