"""A recipe for Spack 1.0 and later. It builds the source tree at hand; see docs/install.md."""

import os

from spack_repo.builtin.build_systems.cmake import CMakePackage

from spack.package import EnvironmentModifications, conflicts, depends_on, license, variant, version


class Augkwp(CMakePackage):
    """Gas flow from continuum to free-molecular, by the adaptive unified gas-kinetic wave-particle
    method, with MPI and ParaView Catalyst."""

    has_code = False  # nothing to download

    license("BSD-3-Clause")

    version("0.1.0")

    variant("paraview", default=True, description="Film and watch a run, through Catalyst 2")
    variant("cgal", default=True, description="Mesh about a 3D body, with a program under the GPL")
    variant("cgns", default=True, description="Read CGNS meshes")

    conflicts("%gcc@:11")
    conflicts("%clang@:13")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.20:", type="build")
    depends_on("pkgconfig", type="build")
    depends_on("mpi")
    depends_on("hdf5+mpi")
    depends_on("libyaml")
    depends_on("jansson")
    depends_on("muparser")
    depends_on("zlib-api")
    depends_on("sleef")
    depends_on("random123", type="build")
    depends_on("cgns", when="+cgns")
    depends_on("cgal@5.5:", when="+cgal")
    depends_on("boost", when="+cgal", type="build")
    depends_on("gmp", when="+cgal")
    depends_on("mpfr", when="+cgal")
    depends_on("gmsh+opencascade", type="run")

    depends_on("libcatalyst@2:", when="+paraview")
    depends_on("paraview@5.11: +libcatalyst+mpi+python", when="+paraview", type="run")
    depends_on("ffmpeg+libx264", when="+paraview", type="run")

    def cmake_args(self) -> list[str]:
        return [
            self.define("AUGKWP_ARCH", ""),  # Spack's compiler wrapper names the target
            self.define("AUGKWP_PARAVIEW", False),  # the other module, which needs the headers
            self.define("BUILD_TESTING", False),
            self.define("HDF5_ROOT", self.spec["hdf5"].prefix),
        ]

    def setup_run_environment(self, env: EnvironmentModifications) -> None:
        if self.spec.satisfies("+paraview"):
            prefix = self.spec["paraview"].prefix
            libraries = prefix.lib64 if os.path.isdir(prefix.lib64.catalyst) else prefix.lib
            env.set("CATALYST_IMPLEMENTATION_PATHS", libraries.catalyst)
