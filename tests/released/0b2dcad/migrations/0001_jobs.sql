-- One schema for SQLite and PostgreSQL. Times are microseconds since 1970.

CREATE TABLE jobs (
    id TEXT PRIMARY KEY,
    -- A hash of the API key that made the job, or '' on a server without keys.
    owner TEXT NOT NULL,
    idempotency_key TEXT,
    -- A hash of the request, to tell a repeat from another request under the same idempotency key.
    fingerprint TEXT,
    -- The version of the stored request. A worker takes only the versions that it knows.
    request_format BIGINT NOT NULL,
    -- JSON: the problem, the file's name, the options, the graph's size and the reader's warnings.
    description TEXT NOT NULL,
    state TEXT NOT NULL,
    cancel_requested BIGINT NOT NULL DEFAULT 0,
    attempts BIGINT NOT NULL DEFAULT 0,
    -- A token that is new for each attempt. Only its holder may write to a running job.
    lease TEXT,
    -- By the database's clock.
    lease_expires_at BIGINT,
    phase TEXT,
    value BIGINT,
    bound BIGINT,
    -- JSON: the kind of failure and its detail.
    failure TEXT,
    created_at BIGINT NOT NULL,
    started_at BIGINT,
    finished_at BIGINT
);

CREATE INDEX jobs_by_state ON jobs (state, created_at);
CREATE INDEX jobs_by_owner ON jobs (owner, created_at, id);
CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;
CREATE UNIQUE INDEX jobs_by_idempotency_key ON jobs (owner, idempotency_key) WHERE idempotency_key IS NOT NULL;

-- Requests and results have their own tables, so that a heartbeat does not rewrite them.
CREATE TABLE job_requests (
    job_id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
    -- JSON: the file's name and the options that came beside the body, as text.
    parameters TEXT NOT NULL,
    weights BYTEA,
    body BYTEA NOT NULL
);

-- The result of a job that has ended, or the best answer so far of one that has not.
CREATE TABLE job_results (
    job_id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
    value BIGINT NOT NULL,
    bound BIGINT NOT NULL,
    document BYTEA NOT NULL
);

-- The readiness check writes here, to learn whether the database can be written.
CREATE TABLE probes (
    id BIGINT PRIMARY KEY,
    probed_at BIGINT NOT NULL
);

INSERT INTO probes (id, probed_at) VALUES (1, 0);
