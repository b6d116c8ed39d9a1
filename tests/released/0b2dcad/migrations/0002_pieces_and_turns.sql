-- Large values in compressed pieces, and a queue in which keys take turns.
--
-- A process of the first release may go on running beside this schema. Small values are stored as it stored them. A job
-- with a value in pieces has request_format 2, which it does not claim, and NULL in that value's column, which it
-- reports as an error.

-- Each piece is gzipped by itself, so that it can be read alone.
CREATE TABLE job_pieces (
    job_id TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    -- The column that the value belongs to: 'body', 'weights' or 'document'.
    part TEXT NOT NULL,
    -- The number of the value's bytes that come before this piece.
    start BIGINT NOT NULL,
    gzip BYTEA NOT NULL,
    PRIMARY KEY (job_id, part, start)
);

-- A value that is in pieces has its length here, and NULL in its own column.
ALTER TABLE job_requests ADD COLUMN body_bytes BIGINT;
ALTER TABLE job_requests ADD COLUMN weights_bytes BIGINT;
ALTER TABLE job_results ADD COLUMN document_bytes BIGINT;
ALTER TABLE job_requests ALTER COLUMN body DROP NOT NULL;
ALTER TABLE job_results ALTER COLUMN document DROP NOT NULL;

-- When a worker last took the job from the queue. A trial does not set it.
ALTER TABLE jobs ADD COLUMN claimed_at BIGINT;
-- A trial is a short try at a waiting job. This counts the job's trials, and is NULL once it is to get no more.
ALTER TABLE jobs ADD COLUMN trials BIGINT;
ALTER TABLE jobs ADD COLUMN request_bytes BIGINT;

CREATE INDEX jobs_in_line ON jobs (state, owner, created_at, trials) WHERE state = 'queued' OR state = 'running';
CREATE INDEX jobs_by_claim ON jobs (owner, claimed_at) WHERE claimed_at IS NOT NULL;
