"""Small networks written for these tests, one in each format."""

NET = """<NUMBER OF ZONES> 3
<NUMBER OF NODES> 4\t\t
<FIRST THRU NODE> 3
<NUMBER OF LINKS> 5
<ORIGINAL HEADER>~ Tail Head ;
<END OF METADATA>

~ from to capacity length time b power speed toll type ;
\t1\t2\t10\t1\t1\t0\t4\t0\t0\t1\t;
\t2\t3\t10\t1\t1\t0.5\t0\t0\t0\t1\t;
\t1\t4\t10\t1\t3\t0.15\t4\t0\t0\t1\t;
\t4\t3\t4\t1\t0.00000001\t1e9\t1.5\t0\t0\t1\t;
\t3\t1\t0\t1\t2\t0\t4\t0\t0\t1;
"""

TRIPS = """<NUMBER OF ZONES> 3
<TOTAL OD FLOW> 27.5
<END OF METADATA>

Origin \t3
    1 :  2.5;   3 : 4.0;
Origin 2
Origin 1
    1 :  0.0;   3 : 16.0;
    2 :  5.0;
"""

SNDLIB = """?SNDlib native format; type: network; version: 1.0
# a triangle
META (
  origin = smiles :) and a half (bracket, http://example.org/#top
)
NODES (
  Saint-Malo ( -2.02 48.65 )
  Orléans ( 1.9 47.9 ) () ()
  Metz
)
LINKS (
  L1 ( Saint-Malo Orléans ) 0.00 0.00 0.00 5.00 ( 155.00 5.00 622.00 15.00 )
  L2 ( Orléans Metz ) 0.00 0.00 0.00 0.00 ( )
  L3 ( Metz Saint-Malo ) 40.00 0.00 1.00 0.00 ( 10 1 )
)
DEMANDS (
  D1 ( Metz Orléans ) 2 3.50 UNLIMITED
  D2 ( Metz Saint-Malo ) 1 0.00 UNLIMITED
  D3 ( Saint-Malo Orléans ) 1 4.00 2
)
ADMISSIBLE_PATHS (
  D1 (
    P_0 ( L2 )
  )
)"""

GML = """Creator "nobody [at all]"
graph [
  # a comment
  label "Test # 1"
  node [ id 7 label "K&#246;ln" graphics [ x -1.5 y 2E3 ] ]
  node [
    id 1
    label "None"
  ]
  edge [ source 7 target 1 id "e1" ]
  node [ id 2 label "None" ]
  node [ id 3 ]
  edge [ source 2 target 7 ]
  edge [ source 7 target 1 ]
  edge [ source 3 target 2 LinkLabel "Zürich &amp; back" ]
]
"""

GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:drawing">
  <key id="d0" for="edge" attr.name="label"/>
  <key id="d1" for="node" attr.name="label"/>
  <graph edgedefault="undirected">
    <node id="7"><data key="d1">Köln</data><data key="d2"><y:node id="9"/></data></node>
    <node id="1"><data key="d1">None</data></node>
    <edge source="7" target="1"><data key="d0">fibre</data></edge>
    <node id="2"><data key="d1"> None </data></node>
    <node id="3"/>
    <edge source="2" target="7" directed="false"/>
    <edge source="7" target="1"/>
    <edge source="3" target="2"/>
  </graph>
</graphml>
"""
