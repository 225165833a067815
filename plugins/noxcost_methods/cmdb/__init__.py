"""The boiler measures of EPA's Control Strategy Tool (CoST). Each module without an underscore is one plugin."""
