from ranks import rerun


def test_meshes_and_their_errors_are_the_same_on_four_ranks():
    rerun(
        "mesh/formats/test_msh.py",
        "mesh/test_section.py",
        "mesh/formats/test_geo.py",
        ranks=4,
        select="not editors and not faulty and not split",
    )


def test_drawings_and_their_errors_are_the_same_on_four_ranks():
    rerun(
        "mesh/test_outline.py",
        "mesh/test_cracks.py",
        "mesh/test_locate.py",
        "mesh/formats/test_dxf.py",
        "mesh/formats/test_inp.py",
        "mesh/formats/test_step.py",
        ranks=4,
        select="stay_apart or near_names or true_curves or true_arc or one_face or real_gap or moved or flat_face",
    )
