// The example's mesh. FreeFEM needs every triangle to run anticlockwise.
Include "../../../data/examples/micro-beam/channel.geo";
ReverseMesh Surface{2};
