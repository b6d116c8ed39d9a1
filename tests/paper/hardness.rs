use crate::small::{ALL, Small, documents};

/// With e t-cliques in G, join s = e + 1 new vertices to all of G. Then G has a K_(t-1) cover of k cliques exactly
/// when the new graph has a K_t cover of sk + e.
#[test]
fn the_reduction_from_t_minus_1_to_t_keeps_the_answer_for_every_k() {
    let graphs: Vec<&Small> = ALL.iter().filter(|graph| graph.n() <= 6).collect();
    for t in 2..=4 {
        let join = |graph: &&Small| {
            (0..=graph.cliques(t).len()).fold((*graph).clone(), |joined, _| joined.with_vertex(graph.everyone()))
        };
        let joined: Vec<Small> = graphs.iter().map(join).collect();
        for (graph, (_, result)) in graphs.iter().zip(documents(&format!("solve -t {t}"), &joined)) {
            assert_eq!(result["status"], "optimal");
            let (e, before) = (graph.cliques(t).len() as u64, graph.cover_number(t - 1));
            for k in 0..=before + 1 {
                assert_eq!(before <= k, result["value"].as_u64().unwrap() <= (e + 1) * k + e, "k = {k}: {result}");
            }
        }
    }
}
