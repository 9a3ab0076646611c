/* One line for each physics and coupling; the build finds their folders from here, and forms keep this order.
 *
 * PHYSICS(name):  name/ defines name_kind, a PhysicsKind, and name_physics, a PhysicsType.
 * COUPLING(name): couplings/name/ defines name_declare_keys(), and name_coupling, a CouplingType. */
PHYSICS(solid)
PHYSICS(heat)
PHYSICS(pore)
PHYSICS(fluid)
COUPLING(pore_solid)
COUPLING(fluid_solid)
