// The beam of the cantilever examples, in 10 n x n x n hexahedra. Millimetres.
SetFactory("OpenCASCADE");
DefineConstant[ n = 8 ];
Box(1) = {0, -5, -5, 100, 10, 10};
Transfinite Curve{1:8} = n + 1; Transfinite Curve{9:12} = 10*n + 1;
Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{1};
Physical Volume("beam") = {1};
Physical Surface("root") = {1};
Physical Surface("tip") = {2};
