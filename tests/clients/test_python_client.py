"""The client that openapi-python-client generates."""

import json
import time
import unittest
from io import BytesIO

from common import CASES, KEY, P_VALUES, PACKED, TEXTS, TRIANGLES, URL, request_for, without_nulls, without_t
from ktcover_client import AuthenticatedClient, Client, models
from ktcover_client.api.files import cover_file, verify_file
from ktcover_client.api.jobs import (
    cancel_job,
    delete_job,
    job_events,
    job_graph,
    job_result,
    job_result_text,
    list_jobs,
    show_job,
)
from ktcover_client.api.operate import healthz, metrics
from ktcover_client.api.solve import cover, packing
from ktcover_client.api.tools import analyze, analyze_summary, model, verify
from ktcover_client.types import File

client = AuthenticatedClient(base_url=URL, token=KEY, raise_on_unexpected_status=True)
GRAPH = models.RequestGraph(edges=TRIANGLES["graph"]["edges"])


def polled(job):
    while job.state in (models.JobState.QUEUED, models.JobState.RUNNING):
        time.sleep(0.05)
        job = show_job.sync(job.id, client=client)
    return job


def solved(**options):
    return cover.sync(client=client, body=models.Request(graph=GRAPH, **options), wait=60)


class Test(unittest.TestCase):
    def test_a_result_survives_the_models_and_is_verified_at_its_own_t(self):
        for case in CASES:
            with self.subTest(case):
                submit = cover if case["problem"] == "cover" else packing
                job = polled(submit.sync(client=client, body=models.Request.from_dict(case["request"])))
                reply = job_result.sync_detailed(job.id, client=client)
                result, served = reply.parsed, json.loads(reply.content)
                self.assertEqual((result.value, job.result), (case["value"], result))
                self.assertTrue(served[case["holds"]])
                self.assertEqual(without_nulls(result.to_dict()), without_nulls(served))

                claim = models.VerifyJsonBody.from_dict(without_t(case["request"]))
                claim.result = result
                verdict = verify.sync(client=client, body=claim)
                self.assertEqual((verdict.t, verdict.certified), (case["request"]["t"], True))

    def test_a_true_claim_passes_and_a_false_one_is_a_problem(self):
        result = solved(t=3).result
        self.assertTrue(verify.sync(client=client, body=models.VerifyJsonBody(graph=GRAPH, result=result)).certified)
        result.cover.cliques.pop()
        problem = verify.sync(client=client, body=models.VerifyJsonBody(graph=GRAPH, result=result))
        self.assertEqual((problem.status, problem.code), (422, models.ProblemCode.FALSE_CLAIM))
        self.assertIn("uncovered", problem.detail)
        cliques = [["a", "b", 7], models.CoverClique(vertices=["b", 7, "d"], multiplicity=2)]
        self.assertEqual(verify.sync(client=client, body=models.VerifyJsonBody(GRAPH, t=3, cliques=cliques)).value, 3)

    def test_every_answer_that_is_text_comes_as_text(self):
        for output in models.TextOutput:
            job = cover.sync(client=client, body=models.Request.from_dict(request_for(output)), wait=60)
            self.assertIn(TEXTS[output], job_result_text.sync(job.id, output, client=client))
        self.assertIn("event: end", job_events.sync(job.id, client=client))
        self.assertIn("ktcover_", metrics.sync(client=client))
        request = models.Request(graph=GRAPH, t=3)
        self.assertIn("vertices", analyze_summary.sync(client=client, body=request).lower())
        self.assertIn("p cnf", model.sync(client=client, body=request, output=models.ModelFormat.CNF, theta=2))
        self.assertEqual(analyze.sync(client=client, body=request).t_cliques, 2)

    def test_a_file_is_uploaded_raw_or_in_a_form(self):
        def packed():
            return File(BytesIO(PACKED), "graph.txt.gz")

        for route, body in [
            (cover, packed()),
            (cover, models.GraphForm(graph=packed())),
            (cover_file, models.CoverFileBody(graph=packed())),
        ]:
            job = route.sync(client=client, body=body, t=3, wait=60)
            self.assertEqual((job.result.t, job.result.value), (3, 2))
        result = File(BytesIO(json.dumps(job.result.to_dict()).encode()), "result.json")
        self.assertTrue(verify_file.sync(client=client, body=models.VerifyFileBody(packed(), result)).certified)
        letters = cover.sync(
            client=client, body=File(BytesIO(P_VALUES)), alpha=0.05, wait=60
        ).result.comparisons.letters
        self.assertEqual({row.group: len(row.letters) for row in letters}, {"a": 1, "b": 1, "c": 2})

    def test_a_continued_job_keeps_its_options(self):
        first = solved(t=3, seed=5, default_weight=2)
        job = cover_file.sync(client=client, body=models.CoverFileBody(), start=str(first.id), wait=60)
        self.assertEqual((job.options.t, job.options.seed, job.result.value), (3, 5, 4))
        cliques = [["a", "b", 7], first.result.cover.cliques[0]]
        for start in [str(first.id), first, first.result, first.result.cover, cliques]:
            self.assertEqual(solved(t=3, default_weight=2, start=start).result.value, 4)

    def test_jobs_are_listed_drawn_cancelled_and_deleted(self):
        job = solved()
        self.assertEqual(list_jobs.sync(client=client, limit=1).jobs[0].id, job.id)
        self.assertEqual(job_graph.sync(job.id, client=client).vertices, ["a", "b", 7, "d"])
        self.assertEqual(cancel_job.sync(job.id, client=client).state, models.JobState.SUCCEEDED)
        self.assertEqual(delete_job.sync_detailed(job.id, client=client).status_code, 204)
        self.assertEqual(show_job.sync(job.id, client=client).code, models.ProblemCode.NOT_FOUND)

    def test_only_the_health_needs_no_key(self):
        stranger = Client(base_url=URL)
        self.assertEqual(list_jobs.sync(client=stranger).code, models.ProblemCode.KEY_NEEDED)
        self.assertEqual(healthz.sync(client=stranger).status, "ok")
