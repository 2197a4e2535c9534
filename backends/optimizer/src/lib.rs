//! Type specialisation and inlining for gfxc's program IR.
