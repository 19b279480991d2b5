from ranks import rerun


def test_meshes_and_their_errors_are_the_same_on_four_ranks():
    rerun(
        "mesh/formats/test_msh.py",
        "mesh/test_section.py",
        "mesh/formats/test_geo.py",
        ranks=4,
        select="not editors and not faulty",
    )
