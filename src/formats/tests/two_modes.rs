//! Data with two kinds of vertex, and matrices that are marked by hand.

use super::{assert_refused, sketch};

#[test]
fn sides_that_are_numbered_apart_stay_apart() {
    assert_eq!(sketch("% bip posweighted\n% 2 1 2\n1 1 4\n1 2 5\n", "weight=3"), "left 1-right 1:4 left 1-right 2:5");
    assert_eq!(sketch("% bip unweighted\n1 3\n2 3\n", ""), "1-3 2-3");
    assert_eq!(sketch("% sym unweighted\n3 2\n1 2\n1 3\n", ""), "1-2 1-3 2-3");
    assert_eq!(sketch("userId,movieId,rating\n1,1,4.5\n2,1,3\n", ""), "movie 1-user 1 movie 1-user 2");
    assert_eq!(sketch(":START_ID(A),:END_ID(B)\nx,x\n", ""), "A x-B x");
    assert_eq!(sketch("user,friend\n1,2\n2,3\n", ""), "1-2 2-3");
    let late = (1..100).map(|u| format!("{u} 100\n")).collect::<String>() + "100 100\n";
    assert!(sketch(format!("% bip\n{late}"), "").contains("left 100-right 100"));
    assert_eq!(sketch("1::1::5::976195046\n2::1::3::976195047\n", "two_mode=true"), "left 1-right 1 left 2-right 1");
    assert_eq!(sketch("[[1, 1, 4], [2, 1, 5]]", "two_mode=true&weight=value"), "left 1-right 1:4 left 2-right 1:5");
    assert_eq!(sketch("plant,bee\n1,1\n2,\n,2\n", "two_mode=true&format=edgelist"), "bee 1-plant 1 plant 2 bee 2");
    assert_eq!(sketch("user,item\n1,2\n2,3\n", "two_mode=false"), "1-2 2-3");
    assert_refused("plant,bee\n1,2\n2,3\n", "", "two_mode=true");
    assert_refused("graph { a -- b }", "two_mode=true", "two_mode: in the format dot");
}

#[test]
fn people_by_events_are_a_bipartite_graph() {
    for file in [
        ",P,Q,R\nann,1,1,0\nbob,0,1,0\n",
        "Name;P;Q;R\nann;x;X;\nbob;;x;\n",
        "Who came\nname\tP\tQ\tR\nann\tyes\tyes\tno\nbob\tno\tYes\tno\n",
        "P Q R\nann 1 1 0\nbob 0 1 0\n",
        ",P,Q,R\nann,3,2,0\nbob,0,7,0\n",
    ] {
        assert_eq!(sketch(file, ""), "P-ann Q-ann Q-bob R", "{file}");
    }
    assert_eq!(sketch(",p,q\na,1,1\nb,0,1\n", ""), "a-p a-q b-q");
    assert_eq!(sketch("plant,s1,s2,s3\na,3,0,0\nb,0,2,4\n", "weight=value"), "a-s1:3 b-s2:2 b-s3:4");
    assert_eq!(sketch("1 0 0\n1 1 0\n", "format=two-mode"), "column 1-row 1 column 1-row 2 column 2-row 2 column 3");
    assert_eq!(sketch(",a,b\na,0,1\nb,0,0\n", "format=two-mode"), "column b-row a column a row b");
}

#[test]
fn a_matrix_that_may_have_one_mode_or_two_is_refused() {
    assert_refused(",A.,B.,C.\nAnn,0,1,0\nBob,1,0,1\nCy,0,1,0\n", "", "square like an adjacency matrix");
    assert_refused("1 0 1\n0 1 1\n1 1 0\n0 0 1\n1 0 0\n", "", "format=two-mode");
    assert_refused("plant,wood,bog,dune\na,3,1,1\nb,5,2,4\n", "", "for the matrix, give format=two-mode");
    assert_refused(",p,q,Total\na,1,0,1\nb,0,1,1\n", "", "\"Total\" is no vertex");
    assert_refused("name,sex,p,q,r\nann,female,1,0,1\nbob,male,0,1,0\n", "", "format=two-mode");
}

#[test]
fn marks_are_entries() {
    for [yes, no, diagonal] in [
        ["x", "", ""],
        ["X", "-", "X"],
        ["Yes", "No", "-"],
        ["Y", "N", ""],
        ["✓", "✗", ""],
        ["T", "F", "F"],
        ["1", "0", "x"],
    ] {
        for corner in ["", "name"] {
            let file =
                format!("{corner},x,y,z\nx,{diagonal},{yes},{no}\ny,{yes},{diagonal},{yes}\nz,{no},{yes},{diagonal}\n");
            assert_eq!(sketch(&file, ""), "x-y y-z", "{file}");
        }
    }
    assert_eq!(sketch(",a,b,c\na,,x\nb,,,x\nc\n", ""), "a-b b-c");
    assert_eq!(sketch("x y\ny x\nx n\n", ""), "n-x x-y");
    assert_refused(",a,b,c\na,,x,\nb,yes,,x\nc,,x,\n", "", "line 3: the matrix entry \"yes\" is unlike");
    assert_refused(",a,b,c\na,,friend,\nb,friend,,foe\nc,,foe,\n", "", "line 2: the matrix entry \"friend\"");
}
