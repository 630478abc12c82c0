// @ts-check
// The shapes of what the daemon sends. docs/api.md gives their meaning.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {id: string}} Placed
 * @typedef {Point & {lower: number, upper: number}} Peak
 * @typedef {Record<string, number>} Levels
 * @typedef {{limit: number, margin: number, ambient: number, allowed: number}} Limit
 * @typedef {{statistical?: boolean, confidence?: number}} BoundKind
 * @typedef {Point & {step: number, columns: number, rows: number, revision: string,
 *   bound: number[]}} Grid
 * @typedef {{revision: string, sentences: string[],
 *   figures: {heading: string, caption: string, url: string}[]}} Section
 * @typedef {Point & {emr: number, text: string}} Contradiction
 * @typedef {{warnings: string[], contradictions?: Contradiction[],
 *   surveyRevision?: string | null, holdRevision?: string | null}} Findings
 * @typedef {Placed & {heading: number, alpha: number, beta: number, range: number,
 *   keepOut: number, echo: number, lobes: {sector: number, share: number}[]}} Charger
 * @typedef {Placed & {handheld: boolean, staleAfterSeconds: number | null}} Meter
 * @typedef {Limit & BoundKind & {name: string, emrPerPower: number, chargers: Charger[],
 *   nodes: Placed[], revision?: string, meters: Meter[]}} Floor
 * @typedef {Floor & {controls: Record<string, string>, algorithms: Record<string, string[]>,
 *   warnings: string[]}} Bench
 * @typedef {BoundKind & {state: string, bench: string, simulated: boolean, limit: number, levels: Levels,
 *   modelSource: {kind: string, description: string},
 *   peak?: Peak, trip?: {cause: string, reason: string}, alarms: string[],
 *   devices: {id: string, fault: string | null}[], brokerConnected: boolean,
 *   disk?: {freeBytes: number, journalBytes: number, warning?: string},
 *   samples: {stored: number, rejected: number, dropped: number}}} Status
 * @typedef {Partial<Point> & {kind: string, id: string, value: number | null, censoring: string,
 *   freshness: string, ageSeconds: number}} Reading
 * @typedef {{id: number, kind: string, text: string, at?: Point, charger?: string,
 *   instruction: string, directions: string[], pointsLeft: string | null, takesReading: boolean,
 *   takesDbm: boolean}} Prompt
 * @typedef {{run: number | null, experiment: string, step: string, done: number,
 *   total: number, secondsLeft: number | null, waitingFor: string | null}} Active
 * @typedef {{active: Active | null, waiting: {ticket: number, experiment: string}[],
 *   held: boolean, awaitsReset: boolean, prompt: Prompt | null, runsEnded: number}} Queue
 * @typedef {Point & {role: string, emr?: number, censoring?: string}} SweepPoint
 * @typedef {BoundKind & {number: number, limit: number, algorithm: string, problem: string | null,
 *   verdict: string, levels: Levels | null, peak: Peak | null, predictedUtility: number | null,
 *   measuredUtility: number | null, silentNodes: string[], reasons: string[],
 *   points: SweepPoint[], excesses: (Partial<Point> & {emr: number})[], bench: Floor,
 *   contradictions: Contradiction[]}} Trial
 * @typedef {Findings & {plannedTrials: number, trial: Trial | null}} RunSoFar
 * @typedef {{run: number, experiment: string, status: string, reason: string | null,
 *   verdict: string | null, simulated: boolean, startedAt: string}} RunSummary
 * @typedef {RunSummary & Findings & {trials: Trial[], files: string[]}} Run
 * @typedef {Limit & BoundKind & {safe: boolean, peak: Peak, levels: Levels, needFoil: string[],
 *   utilities: Record<string, number>}} Certificate
 * @typedef {Certificate & {objective: number, bound: number | null, stoppedEarly: boolean,
 *   notes: string[]}} Plan
 */

export {};
