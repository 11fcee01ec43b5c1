# PyInstaller's recipe for Linux, Windows and macOS. It has been run on Linux only.
import hashlib
import re
import shutil
import sys
from importlib.metadata import version
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_submodules, copy_metadata
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

HERE = Path(SPECPATH)
CHECKOUT = HERE.parents[1]
sys.path.insert(0, str(HERE))
from notices import write_notices

ICON = CHECKOUT / "resources" / "icons" / "studio.svg"
DECLARES_KERNELS = rb"numerics\.jit import|numba\.njit"
# These must be the desktop's own, to match its C library, graphics driver and sound server.
DESKTOP_LIBRARIES = re.compile(r"lib(stdc\+\+|gcc_s|mvec|gbm|asound|jack|portaudio)\.so")
UNUSED_PLUGINS = re.compile(r"qgtk3|eglfs|qvnc|qlinuxfb|qpdf", re.IGNORECASE)


def module_name(source):
    return ".".join(source.relative_to(CHECKOUT).with_suffix("").parts).removesuffix(".__init__")


def icon_as_png():
    """PyInstaller makes the .ico or .icns from it."""
    image, path = QImage(512, 512, QImage.Format.Format_ARGB32), str(Path(workpath, "icon.png"))
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    image.save(path)
    return path


def without_orphans(binaries):
    """Drops the system libraries that only something left out had asked for."""
    system = [entry for entry in binaries if re.fullmatch(r"lib(?!python)[^/]+", entry[0])]
    ours = [entry for entry in binaries if entry not in system]
    needed = {name for _, source, _ in ours for name, _ in get_imports(source)}
    return ours + [entry for entry in system if entry[0] in needed]


sources = sorted((CHECKOUT / "buyofu_studio").rglob("*.py"))
reported = ("buyofu-studio", "PySide6-Essentials", "PyOpenGL", "pyqtgraph", "numpy", "scipy", "numba")
analysis = Analysis(
    [str(HERE / "launcher.py")],
    pathex=[str(CHECKOUT)],
    datas=[
        (str(CHECKOUT / "resources"), "buyofu_studio/resources"),
        (str(CHECKOUT / "docs"), "buyofu_studio/resources/docs"),
        *(entry for package in reported for entry in copy_metadata(package)),  # for `buyofu doctor`
    ],
    # All of these are imported by name.
    hiddenimports=[
        *map(module_name, sources),
        *collect_submodules("OpenGL.platform"),
        "scipy.linalg.cython_blas",
        "scipy.linalg.cython_lapack",
        "sounddevice",
    ],
    excludes=["PIL", "distributed", "matplotlib", "pytest", "readline", "setuptools", "tkinter"],
    # numba caches a kernel only if its source is a file.
    module_collection_mode={
        module_name(source): "py" for source in sources if re.search(DECLARES_KERNELS, source.read_bytes())
    },
)
analysis.binaries, analysis.datas = (
    [entry for entry in entries if not (DESKTOP_LIBRARIES.match(entry[0]) or UNUSED_PLUGINS.search(entry[0]))]
    for entries in (analysis.binaries, analysis.datas)
)
if sys.platform == "linux":
    analysis.binaries = without_orphans(analysis.binaries)

# numba knows a stale cache by the executable's contents, which must therefore change with the kernels.
digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
options = [(f"X sources={digest}", None, "OPTION")]
icon, archive = icon_as_png(), PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, options, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in (("buyofu", True), ("buyofu-studio", False))
]
collected = COLLECT(*programs, analysis.binaries, analysis.datas, name="buyofu-studio")

folder = Path(collected.name)
notices = folder / "THIRD-PARTY-NOTICES.txt"
write_notices([source for _, source, _ in (*analysis.pure, *analysis.binaries, *analysis.datas)], notices)

if sys.platform == "linux":
    shutil.copy(ICON, folder / "buyofu-studio.svg")
    for name in ("install.sh", "buyofu-studio.desktop", "buyofu-studio.xml"):
        shutil.copy(HERE / name, folder)
elif sys.platform == "win32":
    shutil.copy(HERE / "install.ps1", folder)
else:
    kind = "org.buyofu.project"
    BUNDLE(
        programs[1],
        collected,
        [(notices.name, str(notices), "DATA")],
        name="Buyo-fu Studio.app",
        icon=icon,
        bundle_identifier="org.buyofu.studio",
        version=version("buyofu-studio"),
        info_plist={
            "CFBundleExecutable": "buyofu-studio",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [{"CFBundleTypeRole": "Editor", "LSItemContentTypes": [kind]}],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": kind,
                    "UTTypeDescription": "Buyo-fu Studio project",
                    "UTTypeConformsTo": ["public.data"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["buyofu"]},
                }
            ],
        },
    )
