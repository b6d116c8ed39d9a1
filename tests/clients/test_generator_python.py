"""The client that OpenAPI Generator's `python` generates."""

import json
import time
import unittest

import openapi_client as api
from common import CASES, KEY, P_VALUES, PACKED, TEXTS, TRIANGLES, URL, request_for, without_nulls, without_t

client = api.ApiClient(api.Configuration(host=URL, access_token=KEY))
solve, jobs, tools, files = api.SolveApi(client), api.JobsApi(client), api.ToolsApi(client), api.FilesApi(client)
GRAPH = api.RequestGraph.from_dict(TRIANGLES["graph"])


def polled(job):
    while job.state in (api.JobState.QUEUED, api.JobState.RUNNING):
        time.sleep(0.05)
        job = jobs.show_job(job.id)
    return job


def solved(**options):
    return solve.cover(api.Request(graph=GRAPH, **options), wait=60)


class Test(unittest.TestCase):
    def problem_of(self, call, *arguments):
        with self.assertRaises(api.ApiException) as raised:
            call(*arguments)
        return raised.exception.data

    def test_a_result_survives_the_models_and_is_verified_at_its_own_t(self):
        for case in CASES:
            with self.subTest(case):
                job = polled(getattr(solve, case["problem"])(api.Request.from_dict(case["request"])))
                reply = jobs.job_result_with_http_info(job.id)
                result, served = reply.data, json.loads(reply.raw_data)
                self.assertEqual((result.value, job.result), (case["value"], result))
                self.assertTrue(served[case["holds"]])
                self.assertEqual(without_nulls(result.to_dict()), without_nulls(served))

                claim = api.VerifyRequest.from_dict(without_t(case["request"]))
                claim.result = result
                verdict = tools.verify(claim)
                self.assertEqual((verdict.t, verdict.certified), (case["request"]["t"], True))

    def test_a_true_claim_passes_and_a_false_one_is_a_problem(self):
        result = solved(t=3).result
        self.assertTrue(tools.verify(api.VerifyRequest(graph=GRAPH, result=result)).certified)
        result.cover.cliques.pop()
        problem = self.problem_of(tools.verify, api.VerifyRequest(graph=GRAPH, result=result))
        self.assertEqual((problem.status, problem.code), (422, api.ProblemCode.FALSE_CLAIM))
        self.assertIn("uncovered", problem.detail)
        twice = api.CoverClique.from_dict({"vertices": ["b", 7, "d"], "multiplicity": 2})
        mixed = [api.MixedLabel(label) for label in ["a", "b", 7]]
        cliques = [api.Clique(clique) for clique in [mixed, twice, ["a", "b"], [7]]]
        self.assertEqual(tools.verify(api.VerifyRequest(graph=GRAPH, t=3, cliques=cliques)).value, 5)

    def test_every_answer_that_is_text_comes_as_text(self):
        for output in api.TextOutput:
            job = solve.cover(api.Request.from_dict(request_for(output.value)), wait=60)
            self.assertIn(TEXTS[output.value], jobs.job_result_text(job.id, output))
        self.assertIn("event: end", jobs.job_events(job.id))
        self.assertIn("ktcover_", api.OperateApi(client).metrics())
        request = api.Request(graph=GRAPH, t=3)
        self.assertIn("vertices", tools.analyze_summary(request).lower())
        self.assertIn("p cnf", tools.model(request, output=api.ModelFormat.CNF, theta=2))
        self.assertEqual(tools.analyze(request).t_cliques, 2)

    def test_a_file_is_uploaded(self):
        graph = ("graph.txt.gz", PACKED)
        job = files.cover_file(graph=graph, weights=b"a b 7 5\n", start_file=b"a b 7\n", t=3, wait=60)
        self.assertEqual((job.name, job.result.value), ("graph.txt.gz", 6))
        result = job.result.to_json().encode()
        self.assertTrue(files.verify_file(graph, weights=b"a b 7 5\n", result=result).certified)
        self.assertEqual(files.packing_file(graph=graph, t=3, wait=60).result.value, 2)
        self.assertEqual(files.analyze_file(graph).triangles, 2)
        self.assertIn("vertices", files.analyze_summary_file(graph).lower())
        self.assertIn("ENDATA", files.model_file(graph, output=api.ModelFormat.MPS))
        letters = files.cover_file(graph=P_VALUES, alpha=0.05, wait=60).result.comparisons.letters
        self.assertEqual({row.group.actual_instance: len(row.letters) for row in letters}, {"a": 1, "b": 1, "c": 2})

    def test_a_continued_job_keeps_its_options(self):
        first = solved(t=3, seed=5, default_weight=2)
        job = files.cover_file(start=str(first.id), wait=60)
        self.assertEqual((job.options.t, job.options.seed, job.result.value), (3, 5, 4))
        cliques = [api.StartClique([api.Label("a"), api.Label(7)]), api.StartClique(first.result.cover.cliques[0])]
        for start in [str(first.id), first, first.result, first.result.cover, cliques]:
            self.assertEqual(solved(t=3, default_weight=2, start=api.RequestStart(start)).result.value, 4)

    def test_jobs_are_listed_drawn_cancelled_and_deleted(self):
        job = solved()
        self.assertEqual(jobs.list_jobs(limit=1).jobs[0].id, job.id)
        self.assertEqual(jobs.job_graph(job.id).to_dict()["vertices"], ["a", "b", 7, "d"])
        self.assertEqual(jobs.cancel_job(job.id).state, api.JobState.SUCCEEDED)
        jobs.delete_job(job.id)
        self.assertEqual(self.problem_of(jobs.show_job, job.id).code, api.ProblemCode.NOT_FOUND)

    def test_only_the_health_needs_no_key(self):
        stranger = api.ApiClient(api.Configuration(host=URL))
        self.assertEqual(self.problem_of(api.JobsApi(stranger).list_jobs).code, api.ProblemCode.KEY_NEEDED)
        self.assertEqual(api.OperateApi(stranger).healthz().status, "ok")
