Creator "a test"
# two triangles and a tail
graph [
  directed 0
  node [ id 10 label "&#97;" graphics [ x 1.5 y -2 ] ]
  node [ id 11 label "b" ] node [ id 12 label "c" ] node [ id 13 label "d" ]
  node [ id 14 label "e" ] node [ id 15 label "f" ] node [ id 16 label "g" weight 5 ]
  edge [ source 10 target 11 weight 2 ] edge [ source 10 target 12 weight 1 ]
  edge [ source 11 target 12 weight 1 ] edge [ source 12 target 13 weight 3.0 ]
  edge [ source 12 target 14 weight 1 ] edge [ source 13 target 14 weight 2 ]
  edge [ source 14 target 15 weight 4 ]
]
