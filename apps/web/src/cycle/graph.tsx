import { ZoomIn, ZoomOut } from 'lucide-react';
import { use, useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { isPositive, reachable } from '#domain/browser';
import type { Approval, Cycle } from '../api/client.js';
import { Badge, MayShipContext, toneOf } from '../ui/badge.js';
import { SelectField } from '../ui/form.js';
import { Card, Empty } from '../ui/page.js';
import { pluralize, humanize, nameOf } from '../ui/text.js';
import { stateOf } from './approval-card.js';
import { childrenOf, visibleIn, parentsOf } from './hierarchy.js';
import { KINDS, layOut, NODE } from './layout.js';

/** A cycle with more approvals than this starts with only its root approvals expanded. */
const MAX_FULLY_EXPANDED = 24;
const MAX_DRAWN = 400;
const LEGEND = {
  sequence: 'comes before',
  decomposition: 'is a child step of',
  precedence: 'is overruled by',
};

export function Graph({
  cycle,
  selectedId,
  onSelect,
}: {
  cycle: Cycle;
  selectedId?: string;
  onSelect: (id: string) => void;
}): ReactNode {
  const [chosen, setChosen] = useState(new Map<string, boolean>());
  const mayShip = use(MayShipContext);
  const [zoom, setZoom] = useState(1);
  const frame = useRef<HTMLDivElement>(null);
  const byId = new Map(cycle.approvals.map((approval) => [approval.id, approval]));
  const selectedAncestors = reachable(parentsOf(cycle, selectedId ?? ''), (id) => parentsOf(cycle, id));
  const isOpen = (id: string): boolean =>
    chosen.get(id) ??
    (byId.size <= MAX_FULLY_EXPANDED || selectedAncestors.has(id) || parentsOf(cycle, id).length === 0);
  const visible = visibleIn(cycle, isOpen);
  const layout = useMemo(
    () => (visible.length > MAX_DRAWN ? null : layOut(visible, cycle.relationships)),
    [JSON.stringify(visible), cycle.relationships],
  );
  useEffect(() => {
    const node = frame.current?.querySelector<HTMLElement>('.selected');
    if (node)
      frame.current?.scrollTo({
        left: (node.offsetLeft + NODE.width / 2) * zoom - frame.current.clientWidth / 2,
        top: node.offsetTop * zoom - frame.current.clientHeight / 2,
      });
  }, [selectedId, layout, zoom]);

  const controls = (
    <>
      {byId.size > MAX_FULLY_EXPANDED && (
        <SelectField
          label="Go to"
          value={selectedId}
          onChange={({ target }) => {
            setChosen(new Map());
            onSelect(target.value);
          }}
          options={cycle.approvals.map((one) => [one.id, `${nameOf(one)} (${humanize(stateOf(one))})`])}
        />
      )}
      <button className="icon" aria-label="Zoom out" onClick={() => setZoom(Math.max(0.4, zoom - 0.15))}>
        <ZoomOut size={17} />
      </button>
      <button className="icon" aria-label="Zoom in" onClick={() => setZoom(Math.min(1.3, zoom + 0.15))}>
        <ZoomIn size={17} />
      </button>
    </>
  );
  if (!layout)
    return (
      <Card title="Approvals" actions={controls}>
        <Empty>More than {MAX_DRAWN} approvals are too many to draw at once. Pick one above.</Empty>
      </Card>
    );
  const { width, height, nodes, edges } = layout;
  return (
    <Card title="Approvals" actions={controls}>
      <div className="graph" ref={frame}>
        <div style={{ width, height, zoom }}>
          <svg aria-hidden width={width} height={height}>
            <marker
              id="arrow"
              viewBox="0 0 8 8"
              refX="8"
              refY="4"
              markerWidth="9"
              markerHeight="9"
              markerUnits="userSpaceOnUse"
              orient="auto"
            >
              <path d="M0 0L8 4L0 8z" fill="context-stroke" />
            </marker>
            {edges.map(({ kind, path }, at) => (
              <path key={at} className={`edge ${kind}`} d={path} markerEnd="url(#arrow)" />
            ))}
          </svg>
          {nodes.map(({ id, x, y }) => {
            const approval = byId.get(id);
            const children = childrenOf(cycle, id).flatMap((childId) => byId.get(childId) ?? []);
            return (
              approval && (
                <div
                  key={id}
                  className={`node ${approval.approvers.some(({ turn }) => turn) ? 'active' : toneOf(stateOf(approval), mayShip)} ${id === selectedId ? 'selected' : ''}`}
                  style={{ left: x, top: y, ...NODE }}
                >
                  <button
                    aria-pressed={id === selectedId}
                    title={nameOf(approval)}
                    onClick={() => onSelect(id)}
                  >
                    <strong>{nameOf(approval)}</strong>
                    <Badge state={stateOf(approval)} />
                    <small>{progressOf(approval, children)}</small>
                  </button>
                  {children.length > 0 && (
                    <button
                      className="fold"
                      aria-expanded={isOpen(id)}
                      aria-label={`Child steps of ${nameOf(approval)}`}
                      onClick={() => setChosen(new Map(chosen).set(id, !isOpen(id)))}
                    >
                      {isOpen(id) ? '−' : '+'}
                    </button>
                  )}
                </div>
              )
            );
          })}
        </div>
      </div>
      <div className="row small quiet">
        {KINDS.map((kind) => (
          <span key={kind}>
            <svg aria-hidden width="30" height="8">
              <path className={`edge ${kind}`} d="M0 4H30" />
            </svg>{' '}
            {LEGEND[kind]}
          </span>
        ))}
      </div>
    </Card>
  );
}

function progressOf({ approvers, blockedBy, overriddenBy }: Approval, children: readonly Approval[]): string {
  const names = (some: Approval['approvers']): string => some.map(({ party }) => party.name).join(', ');
  const [waiting, signed] = [
    approvers.filter(({ turn }) => turn),
    approvers.filter(({ decision }) => decision),
  ];
  if (waiting.length > 0) return `Turn: ${names(waiting)}`;
  if (overriddenBy.length > 0) return 'Overruled';
  if (signed.length > 0) return `Signed: ${names(signed)}`;
  if (children.length > 0)
    return `${children.filter(({ effectiveStatus }) => isPositive(effectiveStatus)).length} of ${pluralize(children.length, 'step')} approved`;
  return approvers.length === 0
    ? 'No approver'
    : `${blockedBy.length > 0 ? 'Later' : 'Not signed'}: ${names(approvers)}`;
}
